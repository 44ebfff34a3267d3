// Recursion. The caller pushes the arguments with param, the callee
// sees them as #0 and #1, and the caller pops the result.
.table
.code

// #0 to the power of #1.
power:
    brnz recurse, #1
    return 1
recurse:
    sub $0, #1, 1       // Each call has temporaries of its own.
    param #0
    param $0
    call power, 2
    pop $1
    mul $1, $1, #0
    return $1

main:
    param 3
    param 4
    call power, 2
    pop $0
    println $0
