// Insertion sort of pseudo-random numbers.
module insertion;

var numbers: integer[50000];
    count, seed, i, checksum: integer;

function random(): integer;
begin
  seed := seed * 75 + 74;
  seed := seed - seed / 65537 * 65537;
  return seed
end random;

procedure sort(a: integer[]; n: integer);
var i, j, key: integer;
begin
  i := 1;
  while (i < n) do
    key := a[i];
    j := i - 1;
    while ((j >= 0) && (a[j] > key)) do
      a[j + 1] := a[j];
      j := j - 1
    end;
    a[j + 1] := key;
    i := i + 1
  end
end sort;

begin
  count := ReadInt();
  seed := 1;
  i := 0;
  while (i < count) do
    numbers[i] := random();
    i := i + 1
  end;
  sort(numbers, count);
  i := 0;
  while (i < count) do
    checksum := checksum * 31 + numbers[i];
    checksum := checksum - checksum / 1000003 * 1000003;
    i := i + 1
  end;
  WriteInt(checksum);
  WriteLn()
end insertion.
