<?php
declare(strict_types=1);
// A bool and an int are stored alike, and must still be told apart.
function maybe(int $n): ?bool {
    if ($n < 2) { return $n === 1; }
    return null;
}
function show(int $n): void {
    $x = maybe($n);
    if ($n === 3) { $x = 1; } elseif ($n === 4) { $x = 2.5; }
    write("[", $x, "|", intval($x), "|", $x === true, "|", $x === 1, "]");
}
show(0); show(1); show(2); show(3); show(4);
write("\n");
