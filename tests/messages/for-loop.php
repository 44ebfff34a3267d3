<?php
declare(strict_types=1);
for ($i = 0; $i < 3; $i++) {}
