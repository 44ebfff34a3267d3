<?php
declare(strict_types=1);
$n = 1 + strlen("ab");
