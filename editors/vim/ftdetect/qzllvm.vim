" These override any other language that has the same extension.
autocmd BufRead,BufNewFile *.quetzal setlocal filetype=quetzal
autocmd BufRead,BufNewFile *.quoi setlocal filetype=quoi
autocmd BufRead,BufNewFile *.ql setlocal filetype=qalo
autocmd BufRead,BufNewFile *.bmg setlocal filetype=boomerang
