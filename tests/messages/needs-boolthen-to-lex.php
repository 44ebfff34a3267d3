<?php
declare(strict_types=1);
$done = !0;
