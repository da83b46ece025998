call qzllvm#set_up('qalo', '//')
