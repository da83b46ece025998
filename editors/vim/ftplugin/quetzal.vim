call qzllvm#set_up('quetzal', '//')
