<?php
declare(strict_types=1);
function twice(int $n): int {
    return $n * 2;
}
function show(): void {
    $number = readi();
    twice($number);
    write($numbr);
}
show();
