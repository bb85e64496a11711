# Universal Dependencies. UD has no labels for the complements of function words, so those are borrowed.
glue fixed goeswith
decisive case det aux mark pobj nobj vc sub body
ordinary cop nsubj csubj conj cc parataxis advcl nmod appos acl ccomp flat compound advmod amod punct discourse vocative orphan expl reparandum list
adposition.tags ADP
adposition.labels case
adposition.complements pobj pcomp adpobj
adposition.content NOUN PROPN PRON NUM DET
determiner.tags DET
determiner.labels det
determiner.complements nobj
determiner.content NOUN PROPN
auxiliary.tags AUX
auxiliary.labels aux auxpass
auxiliary.complements vc
auxiliary.content VERB AUX
auxiliary.moves nsubj csubj nsubjpass expl
subordinator.tags SCONJ
subordinator.labels mark
subordinator.complements sub
subordinator.content VERB AUX
relative.tags PRON
relative.feats PronType=Rel PronType=Int,Rel PronType=Dem,Rel
relative.clauses acl advcl:relcl rcmod
relative.complements body
relative.content VERB AUX
conjunction.tags CCONJ CONJ
conjunction.labels cc
conjunct.labels conj
punctuation.tags PUNCT
punctuation.labels punct
