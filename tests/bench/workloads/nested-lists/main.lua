-- Trees as nested arrays: each round grows one, maps a function over it, mirrors it, and folds it to a number.
local size = 300

local function grow(depth, value)
  return depth > 0 and { grow(depth - 1, value * 2), value, grow(depth - 1, value + 1) }
end

local function map(tree, f) return tree and { map(tree[1], f), f(tree[2]), map(tree[3], f) } end
local function mirror(tree) return tree and { mirror(tree[3]), tree[2], mirror(tree[1]) } end

local function fold(tree, total, f)
  if not tree then return total end
  return fold(tree[3], f(fold(tree[1], total, f), tree[2]), f)
end

local checksum = 0
for round = 0, size - 1 do
  local tree = map(grow(15, round), function(x) return x * 3 + round end)
  checksum = checksum + fold(mirror(tree), 0, function(total, x) return x - total end)
end
print(string.format("%.0f", checksum))
