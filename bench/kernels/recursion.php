<?php
declare(strict_types=1);
// Calls with checked types: the doubly recursive Fibonacci number.
function fib(int $n): int {
    if ($n < 2) {
        return $n;
    } else {
        $a = $n - 1;
        $a = fib($a);
        $b = $n - 2;
        $b = fib($b);
        return $a + $b;
    }
}
$n = readi();
$n = fib($n);
write($n, "\n");
