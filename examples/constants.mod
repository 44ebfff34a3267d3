// SnuPL/2 has constants, which can give an array its size.
module constants;

const side: integer = 3;
      cells: integer = side * side;
      marks: char[] = "XO";

var board: char[cells];
    i: integer;

begin
  while (i < cells) do
    board[i] := marks[i - i / 2 * 2];
    i := i + 1
  end;

  // The board is stored row after row.
  i := 0;
  while (i < cells) do
    WriteChar(board[i]);
    i := i + 1;
    if (i / side * side = i) then WriteLn() end
  end
end constants.
