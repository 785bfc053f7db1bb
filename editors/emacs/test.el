;;; test.el --- Drives fo-mode and Eglot in a batch Emacs  -*- lexical-binding: t -*-

;; `cargo xtask test-emacs' runs this.

;;; Code:

(require 'ert)
(require 'eglot)
(load (expand-file-name "fo-mode" (file-name-directory load-file-name)))

;; Older versions of Eglot ask before they apply the edit of a command.
(advice-add 'y-or-n-p :override (lambda (&rest _) t))

(defun fo-test-wait (observe)
  "Wait until OBSERVE returns something, and return that."
  (let ((deadline (+ (float-time) 60)) seen)
    (while (and (not (setq seen (funcall observe))) (< (float-time) deadline))
      ;; An older jsonrpc.el leaves what came behind a reply unread until more comes.
      (when (eglot-current-server)
        (jsonrpc-request (eglot-current-server) :fo/statistics nil :timeout 60))
      (accept-process-output nil 0.05))
    (should seen)))

(defun fo-test-with-file (text test)
  "Call TEST at the end of a file with TEXT, once Eglot serves it."
  (let* ((folder (make-temp-file "fo" t))
         (file (expand-file-name "a.fo" folder))
         (coding-system-for-write 'utf-8))
    (write-region text nil file)
    (with-current-buffer (find-file-noselect file)
      (unwind-protect
          (progn
            ;; `eglot-ensure' connects after the current command.
            (run-hooks 'post-command-hook)
            (fo-test-wait #'eglot-managed-p)
            (goto-char (point-max))
            (funcall test))
        (when (eglot-current-server)
          (eglot-shutdown (eglot-current-server) nil 60))
        (delete-directory folder t)))))

(ert-deftest fo-an-operator-ends-a-name ()
  (with-temp-buffer
    (fo-mode)
    (dolist (operator '("&" "|" "<" "=" "-" "+" "->" "~" "*" "∀" "∧"))
      (insert " p" operator "x₁_y'")
      (should (equal (thing-at-point 'symbol t) "x₁_y'")))))

(ert-deftest fo-completes-after-an-operator ()
  (fo-test-with-file
   "def nonzero := true;\nsolve p&nonz"
   (lambda ()
     (completion-at-point)
     (should (string-suffix-p "solve p&nonzero" (buffer-string))))))

(ert-deftest fo-shows-a-counterexample ()
  (fo-test-with-file
   "assert forall x: num. x != 7;"
   (lambda ()
     (fo-test-wait
      (lambda ()
        (flymake-start)
        (seq-find (lambda (diagnostic) (string-match-p "x = 7" (flymake-diagnostic-text diagnostic)))
                  (flymake-diagnostics)))))))

(defun fo-test-run-action (title)
  "Choose the code action with TITLE from the menu at point."
  ;; After no key at all, Eglot would open a menu for the mouse.
  (let ((last-nonmenu-event ?a))
    (cl-letf (((symbol-function 'completing-read) (lambda (&rest _) title)))
      (call-interactively #'eglot-code-actions))))

(ert-deftest fo-runs-actions ()
  (fo-test-with-file
   "solve ~(p & q);"
   (lambda ()
     (goto-char 7)
     (fo-test-run-action "Explain the answer")
     (fo-test-wait
      (lambda ()
        (with-current-buffer (messages-buffer) (string-match-p "The explanation is in" (buffer-string)))))
     (fo-test-run-action "Apply De Morgan's law")
     (fo-test-wait (lambda () (equal (buffer-string) "solve ~p | ~q;"))))))

;;; test.el ends here
