.code
second:
    mov $0, #0[1]
    add $0, $0, 1
    return $0
main:
    mema $0, 2
    param $0
    call second, 1
    memf $0
    param $0
    call second, 1
