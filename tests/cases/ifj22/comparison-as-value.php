<?php
declare(strict_types=1);
write("before");
1 < 2;
$a = 1 < 2;
