<?php
declare(strict_types=1);
$i = 0;
$x = 1;
while ($i < 4) {
    $y = $x * 2;
    if ($y < 3) { write("<"); } else { write(">"); }
    write($y, " ");
    if ($i === 0) { $x = 0.0 * 1; } else { if ($i === 1) { $x = null; } else { $x = 2.5; } }
    $i = $i + 1;
}
$x = "s";
$x = $x + 1;
