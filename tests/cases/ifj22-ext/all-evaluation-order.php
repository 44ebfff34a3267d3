<?php
declare(strict_types=1);
// A variable is read when it is reached, whatever changes it afterwards.
function change(): int {
    global $x, $s;
    $x = 2.5;
    $s = "another long string";
    return 10;
}
function first(string $a, int $b): string {
    global $s;
    $s = null;
    return $a;
}
$x = 1;
write($x + $x++, " ", $x, " ", $x = 7, " ", $x, "\n");
$s = "a long string " . $x;
write($s . change(), " ", $s, "\n");
$x = 1;
write($x + change(), " ", strval($x), "\n");
$s .= "!";
write(first($s, 0), "\n");
// The right side of `+=` comes first.
$x = 1;
$x += change();
write(strval($x), " ", ($x = 1) + ($x = 2) * $x, " ", $x === ($x = 3), "\n");
