-- Short strings, built and compared: numbers in digits and in Roman numerals, joined into lines.
local size = 600

local digits = { [0] = "0", "1", "2", "3", "4", "5", "6", "7", "8", "9" }
local values = { 1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1 }
local letters = { "M", "CM", "D", "CD", "C", "XC", "L", "XL", "X", "IX", "V", "IV", "I" }

local function decimal(n)
  if n < 10 then return digits[n] end
  return decimal(math.floor(n / 10)) .. digits[n % 10]
end

local function roman(n)
  local out, i = "", 1
  while n > 0 do
    if n >= values[i] then
      out, n = out .. letters[i], n - values[i]
    else
      i = i + 1
    end
  end
  return out
end

local checksum = 1
for round = 0, size - 1 do
  local lines, first = {}, round % 100 + 1
  for n = first, 3999 do lines[n - first + 1] = decimal(n) .. ": " .. roman(n) end
  local n = 200 + checksum % 3800
  local wanted, i = decimal(n) .. ": " .. roman(n), 1
  while lines[i] ~= wanted do i = i + 1 end
  checksum = (checksum * 31 + i - 1 + #table.concat(lines, "; ") + 2) % 1000003
end
print(checksum)
