-- Dynamic programming, a row at a time: the edit distance of two sequences, and a knapsack.
local size = 30
local min, max = math.min, math.max

local function tabulate(n, f)
  local out = {}
  for i = 1, n do out[i] = f(i - 1) end
  return out
end

local function distance(xs, ys)
  local above = tabulate(#ys + 1, function(j) return j end)
  for i = 1, #xs do
    local x, row = xs[i], { above[1] + 1 }
    for j = 1, #ys do
      row[j + 1] = min(above[j] + (x == ys[j] and 0 or 1), min(above[j + 1], row[j]) + 1)
    end
    above = row
  end
  return above[#ys + 1]
end

local function pack(items, capacity)
  local best = tabulate(capacity + 1, function() return 0 end)
  for _, item in ipairs(items) do
    local weight, value, row = item.weight, item.value, {}
    for i = 1, capacity + 1 do
      row[i] = i <= weight and best[i] or max(best[i], best[i - weight] + value)
    end
    best = row
  end
  return best[capacity + 1]
end

local checksum = 1
for round = 0, size - 1 do
  local xs = tabulate(1000, function(i) return (i * i + checksum) % 1009 % 4 end)
  local ys = tabulate(1000, function(i) return (i * i * 7 + round) % 1013 % 4 end)
  local items = tabulate(200, function(i)
    return { weight = (i * 37 + round) % 97 + 1, value = (i * 53 + checksum) % 101 }
  end)
  checksum = (checksum * 31 + distance(xs, ys) + pack(items, 5000)) % 1000003
end
print(checksum)
