.table
    int total
.code
again:
    add totl, total, 1
    jump agian
    pop again
