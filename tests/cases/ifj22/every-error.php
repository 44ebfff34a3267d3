<?php
declare(strict_types=1);
missing();
$a = 1 * ;
while ($a > ) {
    write($a);
}
