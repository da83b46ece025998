-- Tables told apart by a string: expression trees are evaluated, compiled to closures, and written out as text.
local size = 600

local function grow(depth, seed)
  if depth == 0 then return seed % 3 == 0 and { kind = "variable" } or { kind = "number", value = seed % 10 } end
  local left = grow(depth - 1, (seed * 37 + 11) % 10007)
  if seed % 7 == 0 then return { kind = "negate", operand = left } end
  return { kind = seed % 2 == 0 and "add" or "multiply", left = left, right = grow(depth - 1, (seed * 91 + 5) % 10007) }
end

local function evaluate(e, x)
  local kind = e.kind
  if kind == "number" then return e.value end
  if kind == "variable" then return x end
  if kind == "negate" then return 10007 - evaluate(e.operand, x) end
  if kind == "add" then return (evaluate(e.left, x) + evaluate(e.right, x)) % 10007 end
  return evaluate(e.left, x) * evaluate(e.right, x) % 10007
end

local function compile(e)
  local kind = e.kind
  if kind == "number" then
    local value = e.value
    return function() return value end
  end
  if kind == "variable" then return function(x) return x end end
  if kind == "negate" then
    local operand = compile(e.operand)
    return function(x) return 10007 - operand(x) end
  end
  local left, right = compile(e.left), compile(e.right)
  if kind == "add" then return function(x) return (left(x) + right(x)) % 10007 end end
  return function(x) return left(x) * right(x) % 10007 end
end

local digits = { [0] = "0", "1", "2", "3", "4", "5", "6", "7", "8", "9" }

local function show(e)
  local kind = e.kind
  if kind == "number" then return digits[e.value] end
  if kind == "variable" then return "x" end
  if kind == "negate" then return "-" .. show(e.operand) end
  return "(" .. show(e.left) .. (kind == "add" and " + " or " * ") .. show(e.right) .. ")"
end

local function sum(f)
  local total = 0
  for x = 0, 19 do total = total + f(x) end
  return total
end

local checksum = 1
for round = 0, size - 1 do
  local e = grow(11, (checksum + round) % 10007)
  checksum = (checksum * 31 + sum(function(x) return evaluate(e, x) end) + sum(compile(e)) + #show(e)) % 1000003
end
print(checksum)
