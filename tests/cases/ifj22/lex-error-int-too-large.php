<?php
declare(strict_types=1);
write(9223372036854775807);
nowhere();
$a = 9223372036854775808;
$b = ;
