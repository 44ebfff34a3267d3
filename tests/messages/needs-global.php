<?php
declare(strict_types=1);
function f(): void {
    global $x;
}
