autocmd BufRead,BufNewFile *.mra setfiletype mra
