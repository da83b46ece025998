call qzllvm#set_up_indent()
