<?php
declare(strict_types=1);
first();
function first(): void { return 1; }
function second(int $a, int $a): int { return; }
strln("a");
strlen();
