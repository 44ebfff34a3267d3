<?php
declare(strict_types=1);
// As for `scanf`, a bare `0x` is an int but no float, and an exponent needs no digits.
$n = 0;
while ($n < 4) {
    $i = readi();
    $f = readf();
    write("[", $i, "|", $f, "]\n");
    $n = $n + 1;
}
