<?php
declare(strict_types=1);
$b = boolval(1);
