module wide;

const rows: integer = 2;
      big: longint = -4294967297L;
      s, t: char[] = "ab";
var m: longint[rows][3];
    i: integer;
    l: longint;

procedure show(v: longint);
begin
  WriteLong(v); WriteChar(' ')
end show;

function total(row: longint[]): longint;
var k, sum: longint;
begin
  while (k < DIM(row, 1)) do sum := sum + row[k]; k := k + 1 end;
  return sum
end total;

begin
  m[0][0] := big; m[0][2] := 4294967295L; m[1][1] := -1;
  m[1L][2L] := -9223372036854775808L;
  show(m[0][0]); show(m[0][1]); show(m[0][2]); show(m[1][1]); show(m[1][2]); WriteLn();
  while (i <= 2) do show(DIM(m, i)); i := i + 1 end;
  show(DIM(m, 1)); show(DIM(m, 2)); show(total(m[0])); WriteLn();
  l := 1;
  WriteChar(t[l]); WriteLn();
  m[1][3] := 0
end wide.
