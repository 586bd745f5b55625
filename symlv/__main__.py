from symlv._cli import main

main()
