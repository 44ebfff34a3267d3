// Pascal's triangle. Each row of the matrix is passed on as an array of its own.
module pascal;

var triangle: integer[6][6];
    row: integer;

procedure fill(above, this: integer[]);
var i: integer;
begin
  this[0] := 1;
  i := 1;
  while (i < DIM(this, 1)) do
    this[i] := above[i - 1] + above[i];
    i := i + 1
  end
end fill;

procedure show(numbers: integer[]);
var i: integer;
begin
  while ((i < DIM(numbers, 1)) && (numbers[i] # 0)) do
    if (i > 0) then WriteStr(" ") end;
    WriteInt(numbers[i]);
    i := i + 1
  end;
  WriteLn()
end show;

begin
  triangle[0][0] := 1;
  while (row < 6) do
    if (row > 0) then fill(triangle[row - 1], triangle[row]) end;
    show(triangle[row]);
    row := row + 1
  end
end pascal.
