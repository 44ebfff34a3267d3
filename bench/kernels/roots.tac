// As a student's compiler writes it: the mean of the square roots of 1 to n, by Newton's method.
.table
int n_main
int i_main
float sum_main
float root_main
float x_root
float guess_root
int steps_root
float result_mean
.code
mean:
add $0, #0, #1
div $1, $0, 2.0
mov result_mean, $1
return result_mean
root:
mov x_root, #0
mov guess_root, x_root
mov steps_root, 0
L0:
slt $2, steps_root, #1
brz L1, $2
div $3, x_root, guess_root
param guess_root
param $3
call mean, 2
pop $4
mov guess_root, $4
add $5, steps_root, 1
mov steps_root, $5
jump L0
L1:
return guess_root
main:
scani n_main
mov sum_main, 0.0
mov i_main, 1
L2:
sleq $6, i_main, n_main
brz L3, $6
inttofl $7, i_main
param $7
param 16
call root, 2
pop $8
mov root_main, $8
add $9, sum_main, root_main
mov sum_main, $9
add $10, i_main, 1
mov i_main, $10
jump L2
L3:
inttofl $11, n_main
div $12, sum_main, $11
println $12
