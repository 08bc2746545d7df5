; What (boot-strap thm) adds to common.boot.

; The well-founded relations besides lessp.

(defn lex2 (l1 l2)
  (or (lessp (car l1) (car l2))
      (and (equal (car l1) (car l2)) (lessp (cadr l1) (cadr l2)))))

(defn lex3 (l1 l2)
  (or (lessp (car l1) (car l2))
      (and (equal (car l1) (car l2)) (lex2 (cdr l1) (cdr l2)))))

; Lists.

(defn length (lst)
  (if (listp lst) (add1 (length (cdr lst))) 0))

(defn subsetp (x y)
  (cond ((nlistp x) t)
        ((member (car x) y) (subsetp (cdr x) y))
        (t f)))

(defn last (l)
  (if (listp l) (if (listp (cdr l)) (last (cdr l)) l) l))

(defn lookup (x alist)
  (cond ((nlistp alist) nil)
        ((and (listp (car alist)) (equal x (caar alist))) (cdar alist))
        (t (lookup x (cdr alist)))))

; An evaluator for meta lemmas. No definition may call these two.

(dcl apply$ (fn args))

(defn eval$ (flg x a)
  (cond ((equal flg 'list)
         (if (nlistp x) nil (cons (eval$ t (car x) a) (eval$ 'list (cdr x) a))))
        ((litatom x) (lookup x a))
        ((nlistp x) x)
        ((equal (car x) 'quote) (cadr x))
        (t (apply$ (car x) (eval$ 'list (cdr x) a))))
  ((lessp (count x))))
