call qzllvm#set_up('quoi', ';')
