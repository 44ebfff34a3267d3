.table
    float rate = 1
    int v[2] = {1, 2, 3}
    int count
    char count
.code
main:
    prnit count
    add $0, 1
    sub $0, $0 -1
    print "text"
    mov $0[1], $1[2]
    mov 3, $0
    push 08
    loop
    print '\q'
