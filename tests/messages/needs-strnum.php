<?php
declare(strict_types=1);
$s = "n = " . 1;
