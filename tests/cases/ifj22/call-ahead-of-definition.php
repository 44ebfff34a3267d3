<?php
declare(strict_types=1);
function a(): void { b(); }
a();
function b(): void {}
