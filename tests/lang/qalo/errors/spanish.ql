// options: --locale=es
let m = {k: 1}; // error: 10 E0401 la clave de un mapa debe ser una cadena literal
// help: ponla entre comillas
