<?php declare(strict_types=1);
$x = 1;
$x === 2;
$x + 1;
if ($x > 1) {
    $x = $x / 0.0;
} else {}
