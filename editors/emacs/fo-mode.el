;;; fo-mode.el --- Edit .fo files, with answers from Eglot  -*- lexical-binding: t -*-

;;; Code:

(defvar eglot-server-programs)

(defvar fo-mode-syntax-table
  (let ((table (make-syntax-table)))
    ;; The standard table makes these part of a symbol, so that `p&q' would be one name.
    (dolist (operator (string-to-list "&|<>=-+~!?$%\\∀∃¬∧∨→↔⇒⇔≠≤≥⊤⊥×·−∈⊕⊢⊨"))
      (modify-syntax-entry operator "." table))
    (modify-syntax-entry ?/ ". 124b" table)
    (modify-syntax-entry ?* ". 23" table)
    (modify-syntax-entry ?\n "> b" table)
    (modify-syntax-entry '(?₀ . ?₉) "_" table)
    (modify-syntax-entry ?' "_" table)
    table))

(defconst fo-mode-keywords
  (list (regexp-opt '("solve" "assert" "def" "const" "use" "import" "forall" "exists"
                      "let" "in" "and" "or" "not" "true" "false" "var" "minimize" "maximize"
                      "where" "if" "then" "else" "xor" "div" "mod")
                    'symbols)))

(define-derived-mode fo-mode prog-mode "fo"
  "Major mode for first-order constraints over trees and rationals."
  (setq-local comment-start "// ")
  (setq-local font-lock-defaults '(fo-mode-keywords)))

(add-to-list 'auto-mode-alist '("\\.fo\\'" . fo-mode))
(add-hook 'fo-mode-hook 'eglot-ensure)
(with-eval-after-load 'eglot
  (add-to-list 'eglot-server-programs '(fo-mode "fo" "lsp")))

(provide 'fo-mode)
;;; fo-mode.el ends here
