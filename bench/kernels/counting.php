<?php
declare(strict_types=1);
// An integer loop whose bound may be null.
$limit = readi();
$i = 0;
$sum = 0;
while ($i < $limit) {
    $sum = $sum + $i * 3 - 1;
    if ($sum > 1000000007) {
        $sum = $sum - 1000000007;
    } else {}
    $i = $i + 1;
}
write($sum, "\n");
