<?php
declare(strict_types=1);

// FizzBuzz, with four of IFJ22's extensions:
//   BOOLTHEN   bool, && and elseif
//   CYCLES     for
//   FUNEXP     calls inside expressions
//   OPERATORS  ++

function divides(int $divisor, int $n): bool {
    return intval($n / $divisor) * $divisor === $n;
}

for ($n = 1; $n <= 15; $n++) {
    if (divides(3, $n) && divides(5, $n)) {
        write("FizzBuzz\n");
    } elseif (divides(3, $n)) {
        write("Fizz\n");
    } elseif (divides(5, $n)) {
        write("Buzz\n");
    } else {
        write($n, "\n");
    }
}
