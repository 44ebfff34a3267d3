<?php
declare(strict_types=1);
$a = 1;
if ($a == 1) {} else {}
