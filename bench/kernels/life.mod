// Conway's game of life on a board of 64 by 64 cells whose edges meet.
module life;

var board, next: boolean[64][64];
    generations, seed, row, column, population: integer;

function wrap(i: integer): integer;
begin
  if (i < 0) then return i + 64 end;
  if (i >= 64) then return i - 64 end;
  return i
end wrap;

function neighbours(row, column: integer): integer;
var down, across, count: integer;
begin
  count := 0;
  down := -1;
  while (down <= 1) do
    across := -1;
    while (across <= 1) do
      if (((down # 0) || (across # 0)) && board[wrap(row + down)][wrap(column + across)]) then
        count := count + 1
      end;
      across := across + 1
    end;
    down := down + 1
  end;
  return count
end neighbours;

procedure step();
var row, column, count: integer;
begin
  row := 0;
  while (row < 64) do
    column := 0;
    while (column < 64) do
      count := neighbours(row, column);
      next[row][column] := (count = 3) || (board[row][column] && (count = 2));
      column := column + 1
    end;
    row := row + 1
  end;
  row := 0;
  while (row < 64) do
    column := 0;
    while (column < 64) do
      board[row][column] := next[row][column];
      if (board[row][column]) then population := population + 1 end;
      column := column + 1
    end;
    row := row + 1
  end
end step;

begin
  generations := ReadInt();
  seed := 1;
  row := 0;
  while (row < 64) do
    column := 0;
    while (column < 64) do
      seed := seed * 75 + 74;
      seed := seed - seed / 65537 * 65537;
      board[row][column] := seed < 22000;
      column := column + 1
    end;
    row := row + 1
  end;
  while (generations > 0) do
    step();
    generations := generations - 1
  end;
  WriteInt(population);
  WriteLn()
end life.
