title: "spacy-weakccg"
description: >-
  Learn a POS tagger, a CCG supertagger and a parser from a word list and raw text.
  `spacy project run train` uses the English starter set and downloads nothing. For a benchmark
  task, run `spacy project assets` and then `spacy project run train . --vars.task pmb-en`.

vars:
  # "starter", or a task of project/tasks.py, such as mlg, pmb-en or ud-cy.
  task: "starter"
  # The folder that holds malagasy/, pmb/ and ud/.
  data: "assets"
  split: "dev"
  config: "configs/pipeline.cfg"
  seed: 0

workflows:
  train: [prepare, fit, expand, evaluate, display]

# No command lists outputs, so none is skipped after a change of data, config or code.
commands:
  - name: prepare
    help: "Verify the task's files, and write its dictionaries, raw text and evaluation set"
    script:
      - "python -m project.prepare ${vars.task} corpus/${vars.task} --data '${vars.data}' --split ${vars.split}"

  - name: fit
    help: "Train every component that the task has a dictionary for"
    script:
      - "python -m project.train corpus/${vars.task} training/${vars.task}/model --config '${vars.config}' --seed ${vars.seed}"

  - name: expand
    help: "Write out each component's expanded dictionary"
    script:
      - "python -m project.expand training/${vars.task}/model training/${vars.task}/dictionaries"

  - name: evaluate
    help: "Print the scores and save them as JSON"
    script:
      - "python -m project.evaluate training/${vars.task}/model corpus/${vars.task}/eval.conllu metrics/${vars.task}.json"

  - name: display
    help: "Draw the first evaluation sentences with displaCy"
    script:
      - "python -m project.display training/${vars.task}/model corpus/${vars.task}/eval.conllu training/${vars.task}/parses.html"

# Each corpus keeps its authors' terms; see docs/results.md.
assets:
  - dest: "assets/malagasy/raw.txt"
    url: "https://raw.githubusercontent.com/dhgarrette/low-resource-pos-tagging-2013/adfc34b335da321252b4c22a150cb164fc687476/data/mlg/raw.txt"
    checksum: "bffdd64e4df27bc64f024f62c5ffb1d6"
  - dest: "assets/malagasy/test.txt"
    url: "https://raw.githubusercontent.com/dhgarrette/low-resource-pos-tagging-2013/adfc34b335da321252b4c22a150cb164fc687476/data/mlg/test.txt"
    checksum: "1e4a222191cee160caf8c99adf66651e"
  - dest: "assets/malagasy/train/mlg-tagdict-4hr-lc4.txt"
    url: "https://raw.githubusercontent.com/dhgarrette/low-resource-pos-tagging-2013/adfc34b335da321252b4c22a150cb164fc687476/data/mlg/train/mlg-tagdict-4hr-lc4.txt"
    checksum: "af3e6c37155b69db5889cc314b9c0e17"
  - dest: "assets/malagasy/train/mlg-tagdict-4hr-lc8.txt"
    url: "https://raw.githubusercontent.com/dhgarrette/low-resource-pos-tagging-2013/adfc34b335da321252b4c22a150cb164fc687476/data/mlg/train/mlg-tagdict-4hr-lc8.txt"
    checksum: "f71e4868fee5401bd2f4ec9c361f0e9d"
  - dest: "assets/malagasy/train/mlg-sentences-4hr-lc4.txt"
    url: "https://raw.githubusercontent.com/dhgarrette/low-resource-pos-tagging-2013/adfc34b335da321252b4c22a150cb164fc687476/data/mlg/train/mlg-sentences-4hr-lc4.txt"
    checksum: "adc415b62c8cd32ad815a393adf2e5f0"
  - dest: "assets/malagasy/train/mlg-sentences-4hr-lc8.txt"
    url: "https://raw.githubusercontent.com/dhgarrette/low-resource-pos-tagging-2013/adfc34b335da321252b4c22a150cb164fc687476/data/mlg/train/mlg-sentences-4hr-lc8.txt"
    checksum: "6462c876c89d41635d724b9b0e72e59a"
  - dest: "assets/pmb/en/train.conll"
    url: "https://raw.githubusercontent.com/RikVN/DRS_parsing/190838f9adea2af616eb76156d2e66c8565a6c6e/parsing/layer_data/4.0.0/en/gold/train.conll"
    checksum: "00e62884b8fbcdb879fc15091b8b0546"
  - dest: "assets/pmb/en/dev.conll"
    url: "https://raw.githubusercontent.com/RikVN/DRS_parsing/190838f9adea2af616eb76156d2e66c8565a6c6e/parsing/layer_data/4.0.0/en/gold/dev.conll"
    checksum: "4790384f14b114c056f147374d0de461"
  - dest: "assets/pmb/en/test.conll"
    url: "https://raw.githubusercontent.com/RikVN/DRS_parsing/190838f9adea2af616eb76156d2e66c8565a6c6e/parsing/layer_data/4.0.0/en/gold/test.conll"
    checksum: "a4ba92a6e31db083b327fa75caa2ed1a"
  - dest: "assets/pmb/de/train.conll"
    url: "https://raw.githubusercontent.com/RikVN/DRS_parsing/190838f9adea2af616eb76156d2e66c8565a6c6e/parsing/layer_data/4.0.0/de/gold/train.conll"
    checksum: "7e03d3c559eacdcf15ace632d8635c28"
  - dest: "assets/pmb/de/dev.conll"
    url: "https://raw.githubusercontent.com/RikVN/DRS_parsing/190838f9adea2af616eb76156d2e66c8565a6c6e/parsing/layer_data/4.0.0/de/gold/dev.conll"
    checksum: "384593ee64d9bf6fa533114fffd8bcf7"
  - dest: "assets/pmb/de/test.conll"
    url: "https://raw.githubusercontent.com/RikVN/DRS_parsing/190838f9adea2af616eb76156d2e66c8565a6c6e/parsing/layer_data/4.0.0/de/gold/test.conll"
    checksum: "3cf436bf2dea80df4dc68a59f29a1b13"
  - dest: "assets/pmb/it/train.conll"
    url: "https://raw.githubusercontent.com/RikVN/DRS_parsing/190838f9adea2af616eb76156d2e66c8565a6c6e/parsing/layer_data/4.0.0/it/gold/train.conll"
    checksum: "88bdf0d98b73140a24c23b3b1f9076df"
  - dest: "assets/pmb/it/dev.conll"
    url: "https://raw.githubusercontent.com/RikVN/DRS_parsing/190838f9adea2af616eb76156d2e66c8565a6c6e/parsing/layer_data/4.0.0/it/gold/dev.conll"
    checksum: "413333177c5e8b40cbdbcaeb798d7875"
  - dest: "assets/pmb/it/test.conll"
    url: "https://raw.githubusercontent.com/RikVN/DRS_parsing/190838f9adea2af616eb76156d2e66c8565a6c6e/parsing/layer_data/4.0.0/it/gold/test.conll"
    checksum: "6a7a3da86d96a8c2a8f885225b835f66"
  - dest: "assets/pmb/nl/train.conll"
    url: "https://raw.githubusercontent.com/RikVN/DRS_parsing/190838f9adea2af616eb76156d2e66c8565a6c6e/parsing/layer_data/4.0.0/nl/gold/train.conll"
    checksum: "52d185b12d43a44c9cf580dcf1ce91b9"
  - dest: "assets/pmb/nl/dev.conll"
    url: "https://raw.githubusercontent.com/RikVN/DRS_parsing/190838f9adea2af616eb76156d2e66c8565a6c6e/parsing/layer_data/4.0.0/nl/gold/dev.conll"
    checksum: "4fb99340d7bad4d95f478aaeee9dbe62"
  - dest: "assets/pmb/nl/test.conll"
    url: "https://raw.githubusercontent.com/RikVN/DRS_parsing/190838f9adea2af616eb76156d2e66c8565a6c6e/parsing/layer_data/4.0.0/nl/gold/test.conll"
    checksum: "da329faefd23a5a88b08fff9113b3ad9"
  - dest: "assets/ud/UD_Wolof-WTB/wo_wtb-ud-dev.conllu"
    url: "https://raw.githubusercontent.com/UniversalDependencies/UD_Wolof-WTB/575a3ab64619a91de9950f01afb7c9f2d8cd28c4/wo_wtb-ud-dev.conllu"
    checksum: "3df6d3c89e34d870651ed0b16cd739d3"
  - dest: "assets/ud/UD_Wolof-WTB/wo_wtb-ud-test.conllu"
    url: "https://raw.githubusercontent.com/UniversalDependencies/UD_Wolof-WTB/575a3ab64619a91de9950f01afb7c9f2d8cd28c4/wo_wtb-ud-test.conllu"
    checksum: "9e34ca8284937444b1dfed5644a41071"
  - dest: "assets/ud/UD_Wolof-WTB/wo_wtb-ud-train.conllu"
    url: "https://raw.githubusercontent.com/UniversalDependencies/UD_Wolof-WTB/575a3ab64619a91de9950f01afb7c9f2d8cd28c4/wo_wtb-ud-train.conllu"
    checksum: "92bf280c65e766f53f06591a70ef2c8b"
  - dest: "assets/ud/UD_Welsh-CCG/cy_ccg-ud-dev.conllu"
    url: "https://raw.githubusercontent.com/UniversalDependencies/UD_Welsh-CCG/78e19757e590d92bba26cbd145f56779ce61d2a3/cy_ccg-ud-dev.conllu"
    checksum: "325383236470424d7780d914501dfbec"
  - dest: "assets/ud/UD_Welsh-CCG/cy_ccg-ud-test.conllu"
    url: "https://raw.githubusercontent.com/UniversalDependencies/UD_Welsh-CCG/78e19757e590d92bba26cbd145f56779ce61d2a3/cy_ccg-ud-test.conllu"
    checksum: "03dc1dc13b888f9374b1c9809b1eb2ba"
  - dest: "assets/ud/UD_Welsh-CCG/cy_ccg-ud-train.conllu"
    url: "https://raw.githubusercontent.com/UniversalDependencies/UD_Welsh-CCG/78e19757e590d92bba26cbd145f56779ce61d2a3/cy_ccg-ud-train.conllu"
    checksum: "6d5b4396168952f3bb7becc6c8da63fd"
  - dest: "assets/ud/UD_Uyghur-UDT/ug_udt-ud-dev.conllu"
    url: "https://raw.githubusercontent.com/UniversalDependencies/UD_Uyghur-UDT/24eb080e4832169315ffb5411beb6cbc8f0372c4/ug_udt-ud-dev.conllu"
    checksum: "dee280d1bd6ad057ff95f343249206e3"
  - dest: "assets/ud/UD_Uyghur-UDT/ug_udt-ud-test.conllu"
    url: "https://raw.githubusercontent.com/UniversalDependencies/UD_Uyghur-UDT/24eb080e4832169315ffb5411beb6cbc8f0372c4/ug_udt-ud-test.conllu"
    checksum: "8111efd643f0fe5fac77dac21d3a0c88"
  - dest: "assets/ud/UD_Uyghur-UDT/ug_udt-ud-train.conllu"
    url: "https://raw.githubusercontent.com/UniversalDependencies/UD_Uyghur-UDT/24eb080e4832169315ffb5411beb6cbc8f0372c4/ug_udt-ud-train.conllu"
    checksum: "34515d832d5005b7358d54ee83c9d82a"
  - dest: "assets/ud/UD_Afrikaans-AfriBooms/af_afribooms-ud-dev.conllu"
    url: "https://raw.githubusercontent.com/UniversalDependencies/UD_Afrikaans-AfriBooms/a6dd726120c8bf1a0f8fb40f6a9ca15e880a192a/af_afribooms-ud-dev.conllu"
    checksum: "99ae500b73050811517b2dd8dbbe94c9"
  - dest: "assets/ud/UD_Afrikaans-AfriBooms/af_afribooms-ud-test.conllu"
    url: "https://raw.githubusercontent.com/UniversalDependencies/UD_Afrikaans-AfriBooms/a6dd726120c8bf1a0f8fb40f6a9ca15e880a192a/af_afribooms-ud-test.conllu"
    checksum: "936efc67a43732152200595c37ea6a2d"
  - dest: "assets/ud/UD_Afrikaans-AfriBooms/af_afribooms-ud-train.conllu"
    url: "https://raw.githubusercontent.com/UniversalDependencies/UD_Afrikaans-AfriBooms/a6dd726120c8bf1a0f8fb40f6a9ca15e880a192a/af_afribooms-ud-train.conllu"
    checksum: "b848c5ff0f6508bedf13b5f5872dae58"
  - dest: "assets/ud/UD_English-EWT/en_ewt-ud-dev.conllu"
    url: "https://raw.githubusercontent.com/UniversalDependencies/UD_English-EWT/15d613d8447b3478787d4c278730a1e48a945efb/en_ewt-ud-dev.conllu"
    checksum: "cb1da95ff28a449cb9bc286c922e15e1"
  - dest: "assets/ud/UD_English-EWT/en_ewt-ud-test.conllu"
    url: "https://raw.githubusercontent.com/UniversalDependencies/UD_English-EWT/15d613d8447b3478787d4c278730a1e48a945efb/en_ewt-ud-test.conllu"
    checksum: "01630da0129f8600ef761dbcfd18b9e2"
