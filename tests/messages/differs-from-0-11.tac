.table
    int whole
    int v[2]
.code
    chtoint $0, '\101'
    mov whole, 2.5
    and $0, 256, 1
    mov $1, done
    println $pc
    mov $0, 1f
    mov v, -0
    add v, v, 1
    div $0, -2147483648, -1
    scani $0
    jump $1
done:
