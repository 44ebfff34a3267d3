<?php
declare(strict_types=1);
function wrap(?string $s): ?string {
    $t = "<" . $s;
    return $t . ">";
}
$i = 0;
while ($i < 50000) {
    $x = wrap("some text");
    $kept = $x;
    $x = $x . $x;
    $x = $i;
    $i = $i + 1;
}
write($kept, $x);
