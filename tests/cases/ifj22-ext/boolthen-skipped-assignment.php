<?php
declare(strict_types=1);
// Neither a later condition nor the right side of `||` is sure to be evaluated.
if (true || ($a = 1)) {} elseif ($a = 2) {}
write("before\n");
write($a);
