subdir('export')
subdir('render')
subdir('text')
subdir('views')
