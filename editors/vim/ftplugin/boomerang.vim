call qzllvm#set_up('boomerang', '#')
