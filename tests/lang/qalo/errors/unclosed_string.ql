// error: +1:6 E0012 this string is never closed
puts("open);
puts(1);
