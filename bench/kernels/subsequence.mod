// The longest common subsequence of two strands of 1000 bases, by a table; repeated.
module subsequence;

var table: integer[1001][1001];
    first, second: char[1000];
    rounds, seed, total: integer;

procedure fill(strand: char[]);
var i, base: integer;
begin
  i := 0;
  while (i < DIM(strand, 1)) do
    seed := seed * 75 + 74;
    seed := seed - seed / 65537 * 65537;
    base := seed / 16385;
    if (base = 0) then strand[i] := 'A' end;
    if (base = 1) then strand[i] := 'C' end;
    if (base = 2) then strand[i] := 'G' end;
    if (base = 3) then strand[i] := 'T' end;
    i := i + 1
  end
end fill;

function max(a, b: integer): integer;
begin
  if (a > b) then return a else return b end
end max;

function longest(x, y: char[]): integer;
var i, j, m, n: integer;
begin
  m := DIM(x, 1);
  n := DIM(y, 1);
  i := 1;
  while (i <= m) do
    j := 1;
    while (j <= n) do
      if (x[i - 1] = y[j - 1]) then
        table[i][j] := table[i - 1][j - 1] + 1
      else
        table[i][j] := max(table[i - 1][j], table[i][j - 1])
      end;
      j := j + 1
    end;
    i := i + 1
  end;
  return table[m][n]
end longest;

begin
  rounds := ReadInt();
  seed := 1;
  while (rounds > 0) do
    fill(first);
    fill(second);
    total := total + longest(first, second);
    rounds := rounds - 1
  end;
  WriteInt(total);
  WriteLn()
end subsequence.
