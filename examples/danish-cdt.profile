# PAROLE tags with the labels of the Copenhagen Dependency Treebank, where determiners,
# numerals and possessives head their nouns. To make the nouns heads:
#   convscheme --profile examples/danish-cdt.profile --determiner dependent
ordinary mod rel pobj appa appr subj pred pnct coord conj xpl title
determiner.tags PI PD PO AC PT AN
determiner.labels det
determiner.complements nobj possd
determiner.content NC NP
adposition.tags SP
adposition.labels case
adposition.complements nobj
conjunction.tags CC
conjunction.labels coord
conjunct.labels conj
punctuation.tags XP
punctuation.labels pnct
