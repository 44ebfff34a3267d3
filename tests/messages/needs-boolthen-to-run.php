<?php
declare(strict_types=1);
$b = 1 < 2;
