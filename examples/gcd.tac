// Euclid's algorithm: a recursive function, called through the param/call stack.
.table
    char prompt[] = "gcd: "
.code
gcd:
    brnz recurse, #1
    return #0
recurse:
    mod $0, #0, #1
    param #1
    param $0
    call gcd, 2
    pop $0
    return $0

// Prints the chars from an address up to a zero.
print_string:
    mov $0, 0
next:
    mov $1, #0[$0]
    brz done, $1
    print $1
    add $0, $0, 1
    jump next
done:
    return

main:
    mov $0, &prompt
    param $0
    call print_string, 1
    param 1071
    param 462
    call gcd, 2
    pop $0
    println $0
