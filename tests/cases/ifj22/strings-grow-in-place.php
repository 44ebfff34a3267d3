<?php
declare(strict_types=1);
// Without growth in place this would copy half a terabyte.
$s = "";
$i = 0;
while ($i < 500000) {
    $s = $s . "x" . "y";
    $i = $i + 1;
}
$n = strlen($s);
write($n);
