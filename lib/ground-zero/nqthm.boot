; What (boot-strap nqthm) adds to common.boot. This is the logic of .ev files.

; The ordinals below epsilon-0: (e1 ... ek . n) is omega^e1 + ... + omega^ek + n.

(defn ord-lessp (x y)
  (cond ((not (listp x)) (if (not (listp y)) (lessp x y) t))
        ((not (listp y)) f)
        ((ord-lessp (car x) (car y)) t)
        (t (and (equal (car x) (car y)) (ord-lessp (cdr x) (cdr y))))))

(defn ordinalp (x)
  (if (listp x)
      (and (ordinalp (car x))
           (not (equal (car x) 0))
           (ordinalp (cdr x))
           (or (nlistp (cdr x)) (not (ord-lessp (car x) (cadr x)))))
      (numberp x)))

; Association lists.

(defn assoc (x l)
  (cond ((nlistp l) f)
        ((equal x (caar l)) (car l))
        (t (assoc x (cdr l)))))

(defn pairlist (x y)
  (if (listp x) (cons (cons (car x) (car y)) (pairlist (cdr x) (cdr y))) nil))

; The interpreter. Each function that is introduced settles the values of these four on its name.

(dcl subrp (x))
(add-axiom subrp-boolean (rewrite) (or (truep (subrp x)) (falsep (subrp x))))
(dcl apply-subr (x lst))
(dcl formals (fn))
(dcl body (fn))

(defn fix-cost (x n) (if x (cons (car x) (plus n (cdr x))) f))

(defn strip-cars (l)
  (if (nlistp l) nil (cons (caar l) (strip-cars (cdr l)))))

(defn sum-cdrs (l)
  (if (nlistp l) 0 (plus (cdar l) (sum-cdrs (cdr l)))))

; The value and cost of a quoted term, or f if interpreting it never ends. No measure decreases
; here: the equation is an axiom, and gives no induction.
(defn v&c$ (flg x va)
  (let ((test (v&c$ t (cadr x) va))
        (args (v&c$ 'list (cdr x) va)))
    (cond ((equal flg 'list) (if (nlistp x) nil (cons (v&c$ t (car x) va) args)))
          ((litatom x) (cons (cdr (assoc x va)) 0))
          ((nlistp x) (cons x 0))
          ((equal (car x) 'quote) (cons (cadr x) 0))
          ((equal (car x) 'if)
           (if test
               (fix-cost (if (car test) (v&c$ t (caddr x) va) (v&c$ t (cadddr x) va))
                         (add1 (cdr test)))
               f))
          ((member f args) f)
          ((subrp (car x))
           (cons (apply-subr (car x) (strip-cars args)) (add1 (sum-cdrs args))))
          (t (fix-cost (v&c$ t (body (car x)) (pairlist (formals (car x)) (strip-cars args)))
                       (add1 (sum-cdrs args)))))))

(defn v&c-apply$ (fn args)
  (cond ((equal fn 'if)
         (if (car args)
             (fix-cost (if (caar args) (cadr args) (caddr args)) (add1 (cdar args)))
             f))
        ((member f args) f)
        ((subrp fn) (cons (apply-subr fn (strip-cars args)) (add1 (sum-cdrs args))))
        (t (fix-cost (v&c$ t (body fn) (pairlist (formals fn) (strip-cars args)))
                     (add1 (sum-cdrs args))))))

(defn apply$ (fn args) (car (v&c-apply$ fn (pairlist args 0))))

(disable v&c-apply$)
(disable apply$)

(defn eval$ (flg x a)
  (cond ((equal flg 'list)
         (if (nlistp x) nil (cons (eval$ t (car x) a) (eval$ 'list (cdr x) a))))
        ((litatom x) (cdr (assoc x a)))
        ((nlistp x) x)
        ((equal (car x) 'quote) (cadr x))
        (t (apply$ (car x) (eval$ 'list (cdr x) a))))
  ((lessp (count x))))

(add-axiom not-litatom-subrp (rewrite) (implies (not (litatom fn)) (equal (subrp fn) f)))
(add-axiom not-litatom-formals (rewrite) (implies (not (litatom fn)) (equal (formals fn) f)))
(add-axiom not-litatom-body (rewrite) (implies (not (litatom fn)) (equal (body fn) f)))
(add-axiom subrp-formals (rewrite) (implies (subrp fn) (equal (formals fn) f)))
(add-axiom subrp-body (rewrite) (implies (subrp fn) (equal (body fn) f)))
(add-axiom not-subrp-apply-subr (rewrite) (implies (not (subrp fn)) (equal (apply-subr fn x) f)))

; Bounded quantifiers: (for x in range when test op body).

(defn quantifier-initial-value (fn)
  (cdr (assoc fn '((add-to-set . nil) (always . *1*true) (append . nil) (collect . nil)
                   (count . 0) (do-return . nil) (exists . *1*false) (max . 0) (sum . 0)
                   (multiply . 1) (union . nil)))))

(defn add-to-set (x set) (if (member x set) set (cons x set)))

(defn append (x y)
  (if (listp x) (cons (car x) (append (cdr x) y)) y))

(defn max (x y) (if (lessp x y) y (fix x)))
(add-axiom numberp-max (rewrite) (numberp (max x y)))

(defn union (x y)
  (if (listp x)
      (if (member (car x) y) (union (cdr x) y) (cons (car x) (union (cdr x) y)))
      y))

(defn quantifier-operation (fn arg rest)
  (case fn
    (add-to-set (add-to-set arg rest))
    (always (and arg rest))
    (append (append arg rest))
    (collect (cons arg rest))
    (count (if arg (add1 rest) rest))
    (do-return arg)
    (exists (or arg rest))
    (max (max arg rest))
    (sum (plus arg rest))
    (multiply (times arg rest))
    (union (union arg rest))
    (otherwise 0)))

(defn for (var range condition op body alist)
  (let ((bindings (cons (cons var (car range)) alist))
        (rest (for var (cdr range) condition op body alist)))
    (cond ((nlistp range) (quantifier-initial-value op))
          ((eval$ t condition bindings) (quantifier-operation op (eval$ t body bindings) rest))
          (t rest))))

; Names without a formula. Disabling one turns off a built-in step for the interpreter.

(switch rewrite-car-v&c-apply$)
(switch rewrite-apply$)
(switch rewrite-apply-subr)
(switch rewrite-v&c$)
(switch rewrite-v&c-apply$)
(switch rewrite-car-v&c$)
(switch rewrite-eval$)
