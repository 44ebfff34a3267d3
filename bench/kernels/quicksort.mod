// Quicksort of 50,000 pseudo-random numbers, with Lomuto's partition; repeated.
module quicksort;

var numbers: integer[50000];
    rounds, seed, i, checksum: integer;

function random(): integer;
begin
  seed := seed * 75 + 74;
  seed := seed - seed / 65537 * 65537;
  return seed
end random;

procedure swap(a: integer[]; i, j: integer);
var kept: integer;
begin
  kept := a[i];
  a[i] := a[j];
  a[j] := kept
end swap;

function partition(a: integer[]; low, high: integer): integer;
var pivot, i, j: integer;
begin
  pivot := a[high];
  i := low;
  j := low;
  while (j < high) do
    if (a[j] < pivot) then
      swap(a, i, j);
      i := i + 1
    end;
    j := j + 1
  end;
  swap(a, i, high);
  return i
end partition;

procedure sort(a: integer[]; low, high: integer);
var middle: integer;
begin
  if (low < high) then
    middle := partition(a, low, high);
    sort(a, low, middle - 1);
    sort(a, middle + 1, high)
  end
end sort;

begin
  rounds := ReadInt();
  seed := 1;
  while (rounds > 0) do
    i := 0;
    while (i < DIM(numbers, 1)) do
      numbers[i] := random();
      i := i + 1
    end;
    sort(numbers, 0, DIM(numbers, 1) - 1);
    checksum := checksum + numbers[12345];
    rounds := rounds - 1
  end;
  WriteInt(checksum);
  WriteLn()
end quicksort.
