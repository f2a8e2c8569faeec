"""From rows and files to what runs on the sections: locomotives, consists, tasks, wagon lists and trips."""
