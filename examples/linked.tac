// A linked list on the heap. A node is a block of two cells: a value,
// and the address of the next node, or 0 in the last one.
.table
.code
main:
    mov $0, 0           // $0 is the list, at first empty.
    mov $1, 3           // $1 counts down.

// Puts 3, 2 and 1 in front of the list.
build:
    mema $2, 2
    mov $2[0], $1
    mov $2[1], $0
    mov $0, $2
    sub $1, $1, 1
    brnz build, $1

// Prints each node, and frees it.
walk:
    mov $1, $0[0]
    println $1
    mov $2, $0[1]       // Take the link while the node still exists.
    memf $0
    mov $0, $2
    brnz walk, $0
