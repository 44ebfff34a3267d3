// A list cell is [count, element, next]. The empty list is 0.
_cons:
    param 3
    call _allocate, 1
    pop $0
    mov $0[1], #0
    mov $0[2], #1
    return $0

_head:
    brz _head_of_empty, #0
    mov $0, #0[1]
    return $0
_head_of_empty:
    mov $0, &_origin
    mov $0, $0[-1] // fault: the list is empty, so it has no first element
    return

_tail:
    brz _tail_of_empty, #0
    mov $0, #0[2]
    return $0
_tail_of_empty:
    mov $0, &_origin
    mov $0, $0[-1] // fault: the list is empty, so there is no first element to drop
    return

// The tail, giving up the reference to the list.
_take_tail:
    param #0
    call _tail, 1
    pop $0
    param $0
    call _retain, 1
    param #0
    call _release_list, 1
    return $0

// Reverses cells that nothing else refers to.
_reverse:
    mov $0, #0
    mov $1, 0
_reverse_next:
    brz _reverse_done, $0
    mov $2, $0[2]
    mov $0[2], $1
    mov $1, $0
    mov $0, $2
    jump _reverse_next
_reverse_done:
    return $1

// A box is [count, list]: a list that can change under several names.
_box:
    param 2
    call _allocate, 1
    pop $0
    mov $0[1], #0
    return $0

// The list in a box, giving up the reference to the box.
_take_list:
    mov $0, #0[1]
    param $0
    call _retain, 1
    param #0
    call _release_box, 1
    return $0

_set_box:
    mov $0, #0[1]
    mov #0[1], #1
    param $0
    call _release_list, 1
    return

// A block whose first cell counts the references to it.
_allocate:
    mema $0, #0
    brz _out_of_memory, $0
    mov *$0, 1
    return $0
_out_of_memory:
    mov $0, &_origin
    mov $0, $0[-1] // fault: out of memory
    return

// Constants have the count 0, and keep it.
_retain:
    brz _retain_done, #0
    mov $0, *#0
    brz _retain_done, $0
    add $0, $0, 1
    mov *#0, $0
_retain_done:
    return

_release_list:
    mov $0, #0
_release_list_next:
    brz _release_list_done, $0
    mov $1, *$0
    sub $1, $1, 1
    mov *$0, $1
    brnz _release_list_done, $1
    mov $1, $0[2]
    memf $0
    mov $0, $1
    jump _release_list_next
_release_list_done:
    return

_release_box:
    brz _release_box_done, #0
    mov $0, *#0
    sub $0, $0, 1
    mov *#0, $0
    brnz _release_box_done, $0
    mov $0, #0[1]
    memf #0
    param $0
    call _release_list, 1
_release_box_done:
    return

// An array or a text is [count, length, holds references, elements...]. The empty one is 0.
// Takes the length, the value to fill it with, and whether elements are references.
_new_array:
    add $1, #0, 3
    param $1
    call _allocate, 1
    pop $0
    mov $0[1], #0
    mov $0[2], #2
_new_array_next:
    sub $1, $1, 1
    slt $2, $1, 3
    brnz _new_array_done, $2
    mov $0[$1], #1
    jump _new_array_next
_new_array_done:
    return $0

_length:
    mov $0, 0
    brz _length_done, #0
    mov $0, #0[1]
_length_done:
    return $0

// Where in an array's block an element lies.
_offset:
    brz _out_of_bounds, #0
    slt $0, #1, 0
    brnz _out_of_bounds, $0
    mov $0, #0[1]
    slt $0, #1, $0
    brz _out_of_bounds, $0
    add $0, #1, 3
    return $0
_out_of_bounds:
    mov $0, &_origin
    mov $0, $0[-1] // fault: the index is out of bounds
    return

_release_array:
    brz _release_array_done, #0
    mov $0, *#0
    brz _release_array_done, $0
    sub $0, $0, 1
    mov *#0, $0
    brnz _release_array_done, $0
    mov $1, #0[2]
    brz _release_array_free, $1
    mov $0, #0[1]
_release_array_next:
    brz _release_array_free, $0
    add $1, $0, 2
    mov $1, #0[$1]
    param $1
    call _release_array, 1
    sub $0, $0, 1
    jump _release_array_next
_release_array_free:
    memf #0
_release_array_done:
    return

// Prints the elements of an array as bytes; if #1 is not 0, only up to the first zero.
_print_bytes:
    brz _print_bytes_done, #0
    mov $0, #0[1]
    mov $1, 3
_print_bytes_next:
    brz _print_bytes_done, $0
    mov $2, #0[$1]
    brnz _print_bytes_one, $2
    brnz _print_bytes_done, #1
_print_bytes_one:
    inttoch $2, $2
    print $2
    add $1, $1, 1
    sub $0, $0, 1
    jump _print_bytes_next
_print_bytes_done:
    return

// Prints the chars of the table from an address up to a zero.
_print_string:
    mov $0, 0
_print_string_next:
    mov $1, #0[$0]
    brz _print_string_done, $1
    print $1
    add $0, $0, 1
    jump _print_string_next
_print_string_done:
    return

// Prints a float, and NaN without a sign.
_print_float:
    seq $0, #0, #0
    brz _print_nan, $0
    print #0
    return
_print_nan:
    print 'n'
    print 'a'
    print 'n'
    return

_same_text:
    param #0
    call _length, 1
    pop $0
    param #1
    call _length, 1
    pop $1
    seq $1, $0, $1
_same_text_next:
    brz _same_text_done, $1
    brz _same_text_done, $0
    add $2, $0, 2
    mov $1, #0[$2]
    mov $2, #1[$2]
    seq $1, $1, $2
    sub $0, $0, 1
    jump _same_text_next
_same_text_done:
    return $1

// The next byte that is not blank, from 0 to 255. `chtoint` does not work in TAC 0.11.
_scan_byte:
    scanc $0
    chtofl $0, $0
    fltoint $0, $0
    band $0, $0, 255
    return $0

// `scanc` skips blanks and so cannot find the end of a word. The text is one character.
_scan_word:
    param 1
    call _scan_byte
    param 0
    call _new_array, 3
    pop $0
    return $0

// TAC 0.11 crashes on a divisor of 0, and on -2147483648 divided by -1.
_divide:
    brz _division_by_zero, #1
    seq $0, #1, -1
    brnz _divide_by_minus_one, $0
    div $0, #0, #1
    return $0
_divide_by_minus_one:
    minus $0, #0
    return $0
_division_by_zero:
    mov $0, &_origin
    mov $0, $0[-1] // fault: division by zero
    return

_remainder:
    param #0
    param #1
    call _divide, 2
    pop $0
    mul $0, $0, #1
    sub $0, #0, $0
    return $0

// C's fmodf. Each step subtracts the divisor times a power of two, which is exact.
_float_remainder:
    mov $0, #0
    slt $2, $0, 0.0
    brz _float_remainder_divisor, $2
    minus $0, $0
_float_remainder_divisor:
    mov $1, #1
    slt $2, 0.0, $1
    brnz _float_remainder_check, $2
    minus $1, $1
_float_remainder_check:
    sub $2, $0, $0
    brnz _float_remainder_nan, $2
    slt $2, 0.0, $1
    brz _float_remainder_nan, $2
_float_remainder_next:
    sleq $2, $1, $0
    brz _float_remainder_sign, $2
    mov $3, $1
_float_remainder_double:
    mov $4, $3
    add $3, $3, $3
    sleq $2, $3, $0
    brnz _float_remainder_double, $2
    sub $0, $0, $4
    jump _float_remainder_next
_float_remainder_sign:
    slt $2, #0, 0.0
    brz _float_remainder_done, $2
    minus $0, $0
_float_remainder_done:
    return $0
_float_remainder_nan:
    div $0, 0.0, 0.0
    return $0
