; What proofs need in order to simplify inside a `for`. No source file can write the name
; for.witness. Read it as the first element of r on which the two loops disagree: both axioms then
; follow by induction on r.

(dcl for.witness (r op v c b a u d e z))

(add-axiom for.congruence ()
  (let ((w (for.witness r op v c b a u d e z)))
    (let ((c1 (eval$ t c (cons (cons v w) a))) (c2 (eval$ t d (cons (cons u w) z)))
          (b1 (eval$ t b (cons (cons v w) a))) (b2 (eval$ t e (cons (cons u w) z))))
      (or (equal (for v r c op b a) (for u r d op e z))
          (and (member w r)
               (if c1
                   (or (not c2)
                       (if (or (equal op 'always) (equal op 'exists) (equal op 'count))
                           (not (iff b1 b2))
                           (not (equal b1 b2))))
                   c2))))))

(add-axiom for.empty ()
  (equal (for v r ''*1*false op b a) (quantifier-initial-value op)))
