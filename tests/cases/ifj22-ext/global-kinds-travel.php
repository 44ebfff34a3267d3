<?php
declare(strict_types=1);
// Each function hands a value to one that is defined above it.
function third(): void { global $c; write($c, "\n"); }
function second(): void { global $b, $c; $c = $b; }
function first(): void { global $a, $b; $b = $a; }
function unused(): void { global $d; }
$a = "text";
first();
second();
third();
global $e;
write($e, $b, "\n");
write($d);
