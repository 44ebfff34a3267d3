<?php
declare(strict_types=1);
$n = readi() ?? 0;
if ($n > 0 && $n < 9) {
    write($n);
}
