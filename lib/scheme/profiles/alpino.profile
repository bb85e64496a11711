# The Alpino treebank as converted for CoNLL-X.
glue mwp hdf
ordinary su cnj mod predc app punct svp
adposition.tags Prep
adposition.labels case
adposition.complements obj1
adposition.content N Pron Num
determiner.tags Art Pron
determiner.labels det
determiner.complements nobj
auxiliary.tags V
auxiliary.labels aux
auxiliary.complements vc
auxiliary.moves su sup cmp
auxiliary.clauses body cmp su
subordinator.tags Conj
subordinator.labels cmp
subordinator.complements body
relative.tags Pron
relative.feats betr
relative.clauses mod
relative.complements body
conjunction.tags Conj
conjunction.labels crd
conjunct.labels cnj
punctuation.tags Punc
punctuation.labels punct
