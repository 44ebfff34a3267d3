module freed;
var i, total: integer;

function corner(n: integer): integer;
var grid: integer[20][20];
begin
  grid[19][19] := grid[19][19] + n;
  if (n > 0) then return grid[19][19] end;
  return DIM(grid, i + 2)
end corner;

begin
  while (i < 1000) do
    total := total + corner(i);
    i := i + 1
  end;
  WriteInt(total)
end freed.
