from bohatei.cli import main

main()
