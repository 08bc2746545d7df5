; Ground zero: what both kinds of boot-strap provide.
;
; These are ordinary events, admitted without proof as parts of the one event ground-zero. The
; primitives if, equal and count come before them. The order of the forms fixes the type numbers
; of the shells and the order in which rules are tried, and the shape of a body fixes its
; induction scheme: published proofs depend on all three.

; Truth values. Only (false), written f, counts as false.

(add-shell false nil falsep ())
(add-shell true nil truep ())

(defn not (p) (if p f t))
(defn and (p q) (if p (if q t f) f))
(defn or (p q) (if p t (if q t f)))
(defn implies (p q) (if p (if q t f) t))

; Natural numbers. Arithmetic treats every other object as 0.

(add-shell add1 zero numberp ((sub1 (one-of numberp) zero)))

(defn lessp (x y)
  (cond ((or (equal y 0) (not (numberp y))) f)
        ((or (equal x 0) (not (numberp x))) t)
        (t (lessp (sub1 x) (sub1 y)))))

; Calls of these three are translated away, but a quotation can still name them.
(defn greaterp (x y) (lessp y x))
(defn leq (x y) (not (lessp y x)))
(defn geq (x y) (not (lessp x y)))

(defn zerop (x) (if (equal x 0) t (if (numberp x) f t)))
(defn fix (x) (if (numberp x) x 0))

(defn plus (x y)
  (if (zerop x) (fix y) (add1 (plus (sub1 x) y))))

(add-axiom count-numberp (rewrite) (implies (numberp i) (equal (count i) i)))
(add-axiom count-not-lessp (rewrite) (not (lessp (count i) i)))

; Literal atoms, pairs and negative numbers.

(add-shell pack nil litatom ((unpack (none-of) zero)))
(add-shell cons nil listp ((car (none-of) zero) (cdr (none-of) zero)))

(defn nlistp (x) (not (listp x)))

(add-shell minus nil negativep ((negative-guts (one-of numberp) zero)))

; More arithmetic, and the rest.

(defn difference (i j)
  (cond ((zerop i) 0)
        ((zerop j) i)
        (t (difference (sub1 i) (sub1 j)))))

(defn times (i j)
  (if (zerop i) 0 (plus j (times (sub1 i) j))))

(defn quotient (i j)
  (cond ((zerop j) 0)
        ((lessp i j) 0)
        (t (add1 (quotient (difference i j) j)))))

(defn remainder (i j)
  (cond ((zerop j) (fix i))
        ((lessp i j) (fix i))
        (t (remainder (difference i j) j))))

(defn member (x lst)
  (cond ((nlistp lst) f)
        ((equal x (car lst)) t)
        (t (member x (cdr lst)))))

(defn iff (p q) (if p (if q t f) (if q f t)))

; In a rewrite rule, (identity ground-term) is replaced by its value.
(defn identity (x) x)
