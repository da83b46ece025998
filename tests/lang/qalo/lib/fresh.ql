puts("fresh");
